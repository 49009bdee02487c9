object Lab {
  def above(x: BigInt): BigInt = { x + 1 }.ensuring(_ > x)
}
