// expect: rejected
def matcher(items: Array[Int]): Int => Boolean = x => items.length > 0 && x == items(0)

def run(items: Array[Int]): Unit = {
  require(items.length > 0)
  items(0) = 1
  val matches = matcher(items)
  items(0) = 2 // error: which a lambda or a `lazy val` has captured
  assert(matches(1))
}
