// expect: rejected
def same(items: Array[Int]): Unit = {
  val copy = items.clone
  assert(copy == items) // error: compares by identity
}
