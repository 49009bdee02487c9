// expect: rejected
class Plain

def run(): Unit = {
  val value: Any = new Plain
  assert(value.isInstanceOf[Product]) // error: a test for this type
}
