// expect: valid
// why: The members of `Predef` are on record, so an import of them hides no other name.
object Sizes {
  def double(n: BigInt): BigInt = n * 2
  def half(n: BigInt): BigInt = n / 2

  object Inner {
    import scala.Predef.{assume => _, _}
    def same(n: BigInt): Unit = assert(double(n) / 2 == n)
  }
}

object Outer {
  import Sizes._

  def undone(n: BigInt): Unit = {
    import scala.Predef._
    assert(half(double(n)) == n)
  }
}
