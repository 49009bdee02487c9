// expect: valid
import stainless.io._
import stainless.lang._

object Input {
  def natural(): BigInt = {
    val read = StdIn.readBigInt(newState)
    if (read < 0) -read else read
  }

  def sum(count: BigInt): BigInt = {
    var (total, left) = (BigInt(0), count)
    (while (left > 0) {
      total += natural()
      left -= 1
    }).invariant(total >= 0)
    total
  }.ensuring(_ >= 0)

  def oneReadIsOneValue(): Unit = {
    val read = natural()
    assert(read == read)
  }
}
