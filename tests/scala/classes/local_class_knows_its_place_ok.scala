// expect: valid
trait Scale {
  def apply(x: BigInt): BigInt
}

def divider(n: BigInt): Scale = {
  require(n >= 0)
  val divisor = n + 1
  new Scale {
    def apply(x: BigInt): BigInt = x / divisor
  }
}
