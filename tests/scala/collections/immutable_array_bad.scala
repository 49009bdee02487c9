// expect: invalid
import stainless.collection._
import stainless.lang._

object Arrays {
  def framed(a: IArray[BigInt]): IArray[BigInt] = {
    require(a.size < 1000)
    IArray.fill(1)(BigInt(0)).concat(a.map(_ + 1)) // fails: postcondition
  }.ensuring(res => res.size == a.size && res(0) == 0)
}
