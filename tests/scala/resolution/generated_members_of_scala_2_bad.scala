// expect: invalid
// flags: --scala=2
trait Reset { def copy(x: Any): Dial = Dial(7) }
case class Dial(x: Int) extends Reset

case class Pin private (code: Int)
object Pin { def apply(code: Any): Pin = new Pin(7) }

object Uses {
  def copied(): Unit = assert(Dial(1).copy(2).x == 2) // fails: body assertion
  def applied(): Unit = assert(Pin(1).code == 7) // fails: body assertion
}
