package stainless.io

import stainless.annotation._

/** Console input. A proof must allow for any value. */
object StdIn {
  @extern
  def readBoolean(implicit @ghost state: State): Boolean = ???

  @extern
  def readInt(implicit @ghost state: State): Int = ???

  @extern
  def readBigInt(implicit @ghost state: State): BigInt = ???
}
