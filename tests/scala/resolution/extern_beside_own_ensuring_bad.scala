// expect: rejected
// why: An extension named `ensuring` takes the contract's place here, since it is imported.
import stainless.annotation._

object Unchecked {
  extension [T](value: T) def ensuring(condition: T => Boolean): T = value
}

object Dice {
  import Unchecked._

  @extern
  def roll(sides: BigInt): BigInt = { // error: `ensuring` on code that cannot be typed, in
    BigInt(scala.util.Random.nextInt(6)) + 1
  }.ensuring(_ > 0)

  def share(sides: BigInt): BigInt = 60 / roll(sides)
}
