// expect: rejected
case class Buffer(items: Array[Int], var used: Int) {
  require(items.length > 0)
  val capacity: Int = items(0) // error: computed once
  def fill(): Unit = used = capacity
}
