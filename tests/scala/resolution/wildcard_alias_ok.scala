// expect: valid
// Each wildcard of a class is a type of its own.
object WildcardAlias {
  case class Two[A, B](first: A, second: B)
  type Same[T] = Two[T, T]

  def size(two: Two[?, ?]): BigInt = 2
}
