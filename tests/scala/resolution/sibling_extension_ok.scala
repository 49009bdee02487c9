// expect: valid
// In a collective extension, the name of a sibling means that sibling on the same receiver.
object Program {
  val twice: BigInt = 0
  extension (n: BigInt) {
    def twice: BigInt = n + n
    def fourTimes: BigInt = twice + twice
  }
  def test(): Unit = assert(BigInt(1).fourTimes == 4)
}
