// expect: invalid
def run(x: Int, items: Array[Long]): Unit = {
  require(items.nonEmpty)
  assert(Math.max(x, 0) >= 0 && math.min(items.head, items.last) <= items(0) && (x, 1).swap._1 == 1)
  assert(x.abs >= 0) // fails: body assertion
}
