// expect: rejected
// A `return` in the operand of `throw` leaves the method before anything is thrown.
object Program {
  def five(): Int = throw (return 5) // error: a `return` in the operand of `throw` is
}
