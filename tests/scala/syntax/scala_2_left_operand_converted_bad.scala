// expect: invalid
// flags: --scala=2
// Scala 2 evaluates the left operand, then the right one, and only then converts the left one.
object Program {
  case class Log(var digits: BigInt) {
    def note(digit: BigInt): Unit = digits = digits * 10 + digit
  }
  case class Raw()
  case class Item()
  case class Sink() {
    def +:(item: Item): Boolean = true
  }

  def order(): Unit = {
    val log = Log(0)
    implicit def cook(raw: Raw): Item = { log.note(3); Item() }
    def left(): Raw = { log.note(1); Raw() }
    def right(): Sink = { log.note(2); Sink() }
    val added = left() +: right()
    assert(log.digits == 132) // fails: body assertion
  }
}
