// expect: valid
class Plain

def run(): Unit = {
  val value: Any = new Plain
  assert(value.isInstanceOf[Plain])
}
