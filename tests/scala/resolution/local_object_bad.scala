// expect: rejected
// An object in a function is a new one at each call.
object Program {
  sealed trait Token
  def fresh(): Boolean = {
    sealed trait Local
    case object Only extends Token // error: defined anew
    Only == Only
  }
}
