package stainless.io

import scala.util.Try

/** Proofs assume that a read returns. So each takes one word, and gives `false` or 0 if that is missing or malformed. */
object StdIn {
  private lazy val words = new java.util.Scanner(System.in)

  def readBoolean(implicit state: State): Boolean = Try(words.next().toBoolean).getOrElse(false)
  def readInt(implicit state: State): Int = Try(words.next().toInt).getOrElse(0)
  def readBigInt(implicit state: State): BigInt = Try(BigInt(words.next())).getOrElse(BigInt(0))
}
