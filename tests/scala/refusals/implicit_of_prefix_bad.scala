// expect: rejected
// The object before an inherited inner class holds implicits for it.
object Program {
  trait Rank[T] { def n: Int }
  object Rank { given fallback[T]: Rank[T] with { def n = 2 } }
  trait Base { class Inner }
  object Outer extends Base { given own: Rank[Inner] with { def n = 1 } }
  def chosen(): Unit = assert(summon[Rank[Outer.Inner]].n == 2) // error: which scalac may or may not find here
}
