// expect: rejected
// A wildcard import from a value brings in its members on the JVM too.
object Program {
  case class Point(x: Int)
  object Own { def productArity: Int = 7 }
  import Own._
  def arityOf(point: Point): Int = {
    import point._
    productArity // error: may hide
  }
}
