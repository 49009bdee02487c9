// expect: invalid
// why: Two comparisons of alike objects need not agree.
object Keys {
  final class Key(val cut: BigInt)

  def same(left: Key, right: Key): Boolean = left == right

  def agree(): Boolean = {
    val key = new Key(1)
    same(key, key) == same(key, new Key(1)) // fails: postcondition
  }.ensuring(agrees => agrees)
}
