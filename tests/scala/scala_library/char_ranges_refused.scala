// expect: rejected
object CharRanges {
  def backwards: String = ('a' to 'z').reverse.mkString // error: a range of characters
  def kept: Seq[Char] = 'a' to 'z' // error: a range of characters
  def copied: List[Char] = ('a' to 'z').toList.reverse
}
