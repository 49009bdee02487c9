// expect: rejected
def run(count: BigInt, flag: Boolean): BigInt = {
  val half = cuont / 2 // error: did you mean `count`?
  assert(count) // error: expected `Boolean`
  flag match {
    case true => count.lenght // error: has no member `lenght`
    case false => falg // error: did you mean `flag`?
  }
}
