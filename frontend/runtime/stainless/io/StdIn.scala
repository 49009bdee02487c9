package stainless.io

object StdIn {
  private lazy val words = new java.util.Scanner(System.in)

  def readBoolean(implicit state: State): Boolean = words.nextBoolean()
  def readInt(implicit state: State): Int = words.nextInt()
  def readBigInt(implicit state: State): BigInt = BigInt(words.nextBigInteger())
}
