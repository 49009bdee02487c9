// expect: invalid
sealed trait Box {
  var value: BigInt
}
case class Plain(var value: BigInt) extends Box
case class Positive(var stored: BigInt) extends Box {
  def value: BigInt = stored
  def value_=(next: BigInt): Unit = if (next > 0) stored = next
}

def run(box: Box, next: BigInt): Unit = {
  require(next >= 0)
  box.value = next
  assert(box.value == next) // fails: body assertion
}
