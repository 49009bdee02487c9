// expect: rejected
// A name with a `$` could take the place of one that the compiler makes up.
object Program {
  def pad(width: Int = 8): Int = width
  def pad$default$2: Int = 1 // error: a name with a `$`
}
