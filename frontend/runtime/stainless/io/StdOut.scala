package stainless.io

import stainless.math.BitVectors.{UInt16, UInt32, UInt64, UInt8}

object StdOut {
  def print[A](x: A)(implicit state: State = newState): Unit = Console.print(x)
  def println[A](x: A)(implicit state: State = newState): Unit = Console.println(x)
  def println(): Unit = Console.println()

  def printU8(x: UInt8)(implicit state: State): Unit = print(x)
  def printlnU8(x: UInt8)(implicit state: State): Unit = println(x)
  def printU16(x: UInt16)(implicit state: State): Unit = print(x)
  def printlnU16(x: UInt16)(implicit state: State): Unit = println(x)
  def printU32(x: UInt32)(implicit state: State): Unit = print(x)
  def printlnU32(x: UInt32)(implicit state: State): Unit = println(x)
  def printU64(x: UInt64)(implicit state: State): Unit = print(x)
  def printlnU64(x: UInt64)(implicit state: State): Unit = println(x)
}
