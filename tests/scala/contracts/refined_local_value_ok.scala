// expect: valid
// why: A local `val` may have a refinement that names it, with no braces.
object Purses {
  case class Purse(coins: BigInt) { def isFilled: Boolean = coins > 0 }

  def each(): BigInt = {
    val purse: Purse with purse.isFilled = Purse(3)
    12 / purse.coins
  }
}
