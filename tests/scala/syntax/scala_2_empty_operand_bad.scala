// expect: invalid
// flags: --scala=2
// In Scala 2, `a op ()` passes no argument, unless the method needs one.
object Program {
  case class Counter() {
    def count(items: Any*): BigInt = items.length
    def keep[T](item: T): T = item
  }
  def none(): Unit = assert((Counter() count ()) == 1) // fails: body assertion
  def unit(): Unit = assert((Counter() keep ()) == ())
}
