// expect: valid
// why: A precondition may use the values defined before it.
import stainless.lang._

object Staged {
  def share(total: BigInt, people: BigInt): BigInt = {
    require(people > 0)
    val each = total / people
    require(each > 0)
    each
  }.ensuring(_ > 0)
  def use: BigInt = share(7, 3)
}
