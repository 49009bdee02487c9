// expect: invalid
object Views {
  def cells(): Unit = {
    val a = Array(1)
    val r = List(0).patch(0, a, { a(0) = 2; 0 })
    assert(r.head == 1) // fails: body assertion
  }
}
