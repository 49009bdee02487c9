// expect: valid
trait Test {
  def holds(): Boolean
}

case class Box[T](item: T) {
  def test(p: T => Boolean): Test = new Test {
    def holds(): Boolean = p(item)
  }
}

def run(): Unit = assert(Box(true).test(x => x).holds())
