// expect: invalid
trait Scale {
  def apply(x: BigInt): BigInt
}

def divider(n: BigInt): Scale = {
  require(n >= 0)
  val divisor = n
  new Scale {
    def apply(x: BigInt): BigInt = x / divisor // fails: division by zero
  }
}
