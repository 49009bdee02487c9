// expect: valid
// The companions of the type arguments of a parent or a bound hold implicits too.
object Program {
  case class Rank[T](n: Int)
  object Rank { given fallback[T]: Rank[T] = Rank(2) }
  trait Box[T]
  class Item
  class Crate extends Box[Item]
  object Item { given crate: Rank[Crate] = Rank(1) }
  class Part
  object Part { given boxed[T <: Box[Part]]: Rank[T] = Rank(1) }
  def parent(): Unit = assert(summon[Rank[Crate]].n == 1)
  def bound[T <: Box[Part]](): Unit = assert(summon[Rank[T]].n == 1)
}
