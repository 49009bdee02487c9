// expect: invalid
// flags: --scala=2
// In Scala 2 a generator skips the items that its pattern does not match.
import stainless.collection._
import stainless.lang._

object Program {
  def skipped(): Unit = {
    val found = for (Some(x) <- List[Option[Int]](None(), Some(1))) yield x
    assert(found.size == 2) // fails: body assertion
  }
}
