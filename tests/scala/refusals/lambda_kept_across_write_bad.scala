// expect: rejected
case class Test(check: Int => Boolean)

def run(items: Array[Int]): Unit = {
  require(items.length > 0)
  items(0) = 1
  val test = Test(x => items.length > 0 && x == items(0))
  items(0) = 2 // error: which a lambda or a `lazy val` has captured
  assert(test.check(1))
}
