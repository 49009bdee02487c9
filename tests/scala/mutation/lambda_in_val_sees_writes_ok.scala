// expect: valid

def run(): Unit = {
  var total = BigInt(1)
  val add = (x: BigInt) => total += x
  val doubled = () => total * 2
  add(4)
  assert(doubled() == 10)
}
