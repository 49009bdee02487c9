// expect: invalid
// confirmed: true
// why: The second precondition is not met by the call.
import stainless.lang._

object Staged {
  def share(total: BigInt, people: BigInt): BigInt = {
    require(people > 0)
    val each = total / people
    require(each > 0)
    each
  }.ensuring(_ > 0)
  def use: BigInt = share(2, 3) // fails: precondition
}
