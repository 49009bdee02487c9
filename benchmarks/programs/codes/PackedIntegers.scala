// expect: valid
// The usual way to pack a column of integers into bytes: take differences, fold the sign into the
// lowest bit, and write seven bits a byte. Every output is a byte, and unpacking restores the column.
import stainless.collection._
import stainless.lang._

object PackedIntegers {

  // Zigzag coding numbers the integers in the order 0, -1, 1, -2, 2 and so on.

  def zigzag(n: BigInt): BigInt = {
    if (n >= 0) 2 * n else -2 * n - 1
  }.ensuring(res => res >= 0)

  def unzigzag(code: BigInt): BigInt = if (code % 2 == 0) code / 2 else -((code + 1) / 2)

  def zigzagIsInvertible(n: BigInt): Boolean = {
    unzigzag(zigzag(n)) == n
  }.holds

  def zigzagIsOnto(code: BigInt): Boolean = {
    require(code >= 0)
    zigzag(unzigzag(code)) == code
  }.holds

  // A byte of 128 or more says that higher digits follow.

  def allBytes(list: List[BigInt]): Boolean = {
    decreases(list)
    list match {
      case Nil() => true
      case Cons(byte, rest) => 0 <= byte && byte < 256 && allBytes(rest)
    }
  }

  def writeNumber(n: BigInt, after: List[BigInt]): List[BigInt] = {
    require(n >= 0)
    decreases(n)
    if (n < 128) n :: after else (n % 128 + 128) :: writeNumber(n / 128, after)
  }.ensuring(res => allBytes(res) == allBytes(after))

  case class Read(number: BigInt, unread: List[BigInt])

  def readNumber(bytes: List[BigInt]): Option[Read] = {
    decreases(bytes)
    bytes match {
      case Nil() => None[Read]()
      case Cons(byte, rest) if byte < 128 => Some[Read](Read(byte, rest))
      case Cons(byte, rest) =>
        readNumber(rest) match {
          case None() => None[Read]()
          case Some(Read(higher, unread)) => Some[Read](Read(byte - 128 + 128 * higher, unread))
        }
    }
  }.ensuring(res => res.isEmpty || res.get.unread.size < bytes.size)

  def readAfterWrite(n: BigInt, after: List[BigInt]): Unit = {
    require(n >= 0)
    decreases(n)
    if (n >= 128) readAfterWrite(n / 128, after)
  }.ensuring(_ => readNumber(writeNumber(n, after)) == Some[Read](Read(n, after)))

  // Each value is stored as its distance from the one before.

  def pack(previous: BigInt, column: List[BigInt]): List[BigInt] = {
    decreases(column)
    column match {
      case Nil() => Nil[BigInt]()
      case Cons(value, rest) => writeNumber(zigzag(value - previous), pack(value, rest))
    }
  }.ensuring(res => allBytes(res))

  def unpack(previous: BigInt, bytes: List[BigInt]): List[BigInt] = {
    decreases(bytes.size)
    readNumber(bytes) match {
      case None() => Nil[BigInt]()
      case Some(Read(code, unread)) =>
        val value = previous + unzigzag(code)
        value :: unpack(value, unread)
    }
  }

  def unpackAfterPack(previous: BigInt, column: List[BigInt]): Unit = {
    decreases(column)
    column match {
      case Nil() => ()
      case Cons(value, rest) =>
        assert(zigzagIsInvertible(value - previous))
        readAfterWrite(zigzag(value - previous), pack(value, rest))
        unpackAfterPack(value, rest)
    }
  }.ensuring(_ => unpack(previous, pack(previous, column)) == column)
}
