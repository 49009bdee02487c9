// expect: rejected
trait Comparable[T] {
  def below(other: T): Boolean
}

case class Level(n: BigInt) extends Comparable[Level] { // error: a type argument of its own parent
  def below(other: Level): Boolean = n < other.n
}
