// expect: valid
case class Test(check: Int => Boolean)

def run(items: Array[Int]): Unit = {
  require(items.length > 0)
  items(0) = 1
  val test = Test(x => items.length > 0 && x == items(0))
  assert(test.check(1))
}
