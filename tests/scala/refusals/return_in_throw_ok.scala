// expect: valid
// A `return` in the operand of `throw` leaves the method before anything is thrown.
object Program {
  def five(): Int = if (true) return 5 else throw new Exception()
}
