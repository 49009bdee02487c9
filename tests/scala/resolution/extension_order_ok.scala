// expect: valid
// A conversion or an extension in scope comes before what `Predef` adds to a type.
object Program {
  implicit class Odd(n: Int) { def max(other: Int): Int = 0 }
  extension (items: Array[Int]) def size: Int = 7
  extension (n: BigInt) def pow(exponent: BigInt): BigInt = 1
  def number(): Unit = assert(1.max(2) == 0)
  def array(): Unit = assert(Array(1).size == 7)
  def otherParameter(): Unit = assert(BigInt(2).pow(BigInt(2)) == 1)
}
