// expect: valid
// An `inline match` goes by the static type.
object Program {
  inline def isInt(value: Any): Boolean = value match { case _: Int => true; case _ => false }
}
