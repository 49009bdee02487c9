// expect: valid
case class Label(n: Int) {
  val name: String = "label"
  val text: String = s"${(this, n)}"
  override def toString: String = name
}
