// expect: rejected
// An `inline match` goes by the static type.
object Program {
  inline def isInt(value: Any): Boolean = inline value match { case _: Int => true; case _ => false } // error: `inline match`
}
