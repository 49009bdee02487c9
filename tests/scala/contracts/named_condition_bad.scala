// expect: invalid
// why: the condition of `ensuring` may be named, and follow the message.
object Named {
  def one: Int = 1.ensuring(msg = true, cond = false) // fails: postcondition
}
