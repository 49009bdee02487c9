// expect: invalid
class Door { protected def open(key: Int): Int = 1; def open(key: Any): Int = 2 }
class Gate extends Door
object Gate { def fromCompanion(): Unit = assert(new Gate().open(0) == 1) } // fails: body assertion

case class Pin protected (code: Int)
object Pin { def apply(code: Any): Pin = new Pin(7) }
def fromOutside(): Unit = assert(Pin(1).code == 1) // fails: body assertion

class Lock(val turns: Int)
class Safe extends Lock(Safe.count(0))
object Safe { private def count(n: Int): Int = 1; def count(n: Any): Int = 2 }
def fromHeader(): Unit = assert(new Safe().turns == 2) // fails: body assertion

package house { object Keys { protected[house] def spare = 1 }; object Hook { export Keys.* } }
object Car { def spare = 2 }
object Driver {
  import Car.*
  def exported(): Unit = {
    import house.Hook.*
    assert(spare == 2) // fails: body assertion
  }
}
