// expect: valid
// why: The assertion only reads.
import stainless.lang._

object Effects {
  def run(): Unit = {
    var n = BigInt(0)
    assert({ n + 1; true })
  }
}
