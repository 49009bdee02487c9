package stainless.io

import stainless.annotation._
import stainless.math.BitVectors._

/** Console output, which no proof can observe. The state is optional, as older programs pass none. */
object StdOut {
  @extern @pure
  def print[@mutable A](x: A)(implicit @ghost state: State = newState): Unit = ???

  @extern @pure
  def println[@mutable A](x: A)(implicit @ghost state: State = newState): Unit = ???

  @extern @pure
  def println(): Unit = ???

  def printU8(x: UInt8)(implicit @ghost state: State): Unit = print(x)
  def printlnU8(x: UInt8)(implicit @ghost state: State): Unit = println(x)
  def printU16(x: UInt16)(implicit @ghost state: State): Unit = print(x)
  def printlnU16(x: UInt16)(implicit @ghost state: State): Unit = println(x)
  def printU32(x: UInt32)(implicit @ghost state: State): Unit = print(x)
  def printlnU32(x: UInt32)(implicit @ghost state: State): Unit = println(x)
  def printU64(x: UInt64)(implicit @ghost state: State): Unit = print(x)
  def printlnU64(x: UInt64)(implicit @ghost state: State): Unit = println(x)
}
