// expect: valid
case class Buffer(items: Array[Int], var used: Int) {
  require(items.length > 0)
  val capacity: Int = items.length
  def fill(): Unit = used = capacity
}
