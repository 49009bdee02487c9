package stainless.io

import stainless.annotation._

/** Console input. A proof must allow for any value. */
object StdIn {
  @extern
  def readBoolean(implicit state: State): Boolean = ???

  @extern
  def readInt(implicit state: State): Int = ???

  @extern
  def readBigInt(implicit state: State): BigInt = ???
}
