// expect: valid
import stainless.lang._
import stainless.annotation._

case class Log(var size: BigInt, @ghost var calls: BigInt) {
  def add(): Unit = {
    size += 1
    if (calls >= 0) calls += 1
  }
}
