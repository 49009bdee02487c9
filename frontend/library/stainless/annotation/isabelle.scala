package stainless.annotation

/** Directions for a translation to Isabelle. They mean nothing to verification. */
object isabelle {
  final class typ(name: String)
  final class constructor(name: String)
  final class function(term: String)
  final class script(name: String, source: String)
  final class proof(method: String, kind: String = "")
  final class lemma(about: String)
  final class fullBody
  final class noBody
}
