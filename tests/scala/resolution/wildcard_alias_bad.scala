// expect: rejected
// A wildcard is no argument for an alias, which may use it twice.
object WildcardAlias {
  case class Two[A, B](first: A, second: B)
  type Same[T] = Two[T, T]

  def size(two: Same[?]): BigInt = 2 // error: wildcard
}
