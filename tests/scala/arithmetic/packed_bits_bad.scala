// expect: invalid
// flags: --resource-limit=6000000
// The index of a bit is a number, and its byte is masked. A proof has to treat each in its own way.

object PackedBits {
  val lowBits: Array[Byte] = Array(0, 1, 3, 7, 15, 31, 63, 127, -1)

  def bit(bytes: Array[Byte], at: Long): Boolean = {
    require(0 <= at && at < bytes.length.toLong * 8)
    (bytes((at / 8).toInt) & (1 << (at % 8).toInt)) != 0
  }

  def agreeOnByte(left: Byte, right: Byte, from: Long, until: Long): Boolean = {
    require(0 <= from && from <= 8 && 0 <= until && until <= 8)
    val mask = lowBits(until.toInt) & ~lowBits(from.toInt)
    (left & mask) == (right & mask)
  }

  def agree(left: Array[Byte], right: Array[Byte], from: Long, until: Long): Boolean = {
    require(left.length == right.length && 0 <= from && from <= until && until < left.length.toLong * 8)
    val first = (from / 8).toInt
    if (first == (until / 8).toInt) agreeOnByte(left(first), right(first), from % 8, until % 8)
    else agreeOnByte(left(first), right(first), from % 8, 8) && agree(left, right, (first + 1).toLong * 8, until)
  }

  def oneMore(left: Array[Byte], right: Array[Byte], from: Long, until: Long): Unit = {
    require(left.length == right.length && 1 < from && from <= until && until < left.length.toLong * 8)
    require(agree(left, right, from, until) && bit(left, from - 1) == bit(right, from - 1))
    assert(agree(left, right, from - 2, until)) // fails: body assertion
  }
}
