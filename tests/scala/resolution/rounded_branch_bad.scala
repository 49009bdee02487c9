// expect: rejected
// Scala 3 does not round one branch to the type of another, unless that type is written.
object Program {
  def pick(flag: Boolean, n: Long) = if (flag) n else 1.5f // error: loses digits
}
