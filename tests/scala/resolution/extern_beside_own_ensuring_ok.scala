// expect: valid
// why: An extension named `ensuring` takes the contract's place only where it is in scope.
import stainless.annotation._

object Unchecked {
  extension [T](value: T) def ensuring(condition: T => Boolean): T = value
}

object Dice {
  @extern
  def roll(sides: BigInt): BigInt = {
    BigInt(scala.util.Random.nextInt(6)) + 1
  }.ensuring(_ > 0)

  def share(sides: BigInt): BigInt = 60 / roll(sides)
}
