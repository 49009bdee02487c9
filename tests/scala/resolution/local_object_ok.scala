// expect: valid
// An object in a function is a new one at each call.
object Program {
  sealed trait Token
  def fresh(): Boolean = {
    sealed trait Local
    case object Only extends Local
    Only == Only
  }
}
