package scala.runtime

/** What a map's `view` gives. Its function runs each time that a value is asked for. */
final class MapView[K, V, W] private[scala] (source: Map[K, V], shown: V => W) {
  def mapValues[X](f: W => X): MapView[K, V, X] = new MapView(source, value => f(shown(value)))
  def get(key: K): Option[W] = source.get(key).map(shown)
  def apply(key: K): W = { require(source.contains(key)); shown(source(key)) }
  def toMap: Map[K, W] = source.withValues(shown)
  def toList: List[(K, W)] = source.toList.map(pair => (pair._1, shown(pair._2)))
  def toSeq: Seq[(K, W)] = toList
}
