object Lab {
  def above(x: BigInt): BigInt = { x }.ensuring(_ > x)
}
