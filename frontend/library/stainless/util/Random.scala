package stainless.util

import stainless.annotation._

/** Random values. Each draw changes the state, and a proof must allow for any value in range. */
object Random {
  /** Older programs name the state here instead of in `stainless.io`. */
  type State = stainless.io.State

  def newState: State = stainless.io.newState

  @extern
  def nextBoolean(implicit state: State): Boolean = ???

  @extern
  def nextInt(implicit state: State): Int = ???

  @extern
  def nextInt(max: Int)(implicit state: State): Int = {
    require(max > 0)
    (??? : Int)
  }.ensuring(res => 0 <= res && res < max)

  @extern
  def nextBigInt(implicit state: State): BigInt = ???

  @extern
  def nextBigInt(max: BigInt)(implicit state: State): BigInt = {
    require(max > 0)
    (??? : BigInt)
  }.ensuring(res => 0 <= res && res < max)
}
