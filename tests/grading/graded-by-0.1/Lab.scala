object Lab {
  def above(x: BigInt): BigInt = { (??? : BigInt) }.ensuring(_ > x)
}
