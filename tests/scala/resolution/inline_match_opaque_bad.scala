// expect: rejected
// Outside its object, scalac does not know that a `Meters` is an `Int`.
object Units {
  opaque type Meters = Int
  def one: Meters = 1
}
object Program {
  inline def isInt(value: Any): Boolean = inline value match { case _: Int => true; case _ => false } // error: opaque types
  def claim(): Unit = assert(isInt(Units.one))
}
