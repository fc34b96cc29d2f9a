/**
 * The strongly connected components of what `roots` lead to, by Tarjan's algorithm without recursion. Each component
 * comes after all those that it leads to.
 */
export function stronglyConnected<Node>(roots: Iterable<Node>, next: (node: Node) => readonly Node[]): Node[][] {
  const components: Node[][] = [];
  /** Each node's place on the stack. A node whose component is complete has Infinity. */
  const places = new Map<Node, number>();
  const stack: Node[] = [];
  const enter = (node: Node) => {
    const place = stack.push(node) - 1;
    places.set(node, place);
    return { place, lowest: place, successors: next(node).values() };
  };
  for (const root of roots) {
    const calls = places.has(root) ? [] : [enter(root)];
    for (let call = calls.at(-1); call !== undefined; call = calls.at(-1)) {
      const step = call.successors.next();
      if (!step.done) {
        const place = places.get(step.value);
        if (place === undefined) calls.push(enter(step.value));
        else call.lowest = Math.min(call.lowest, place);
        continue;
      }
      calls.pop();
      const caller = calls.at(-1);
      if (caller !== undefined) caller.lowest = Math.min(caller.lowest, call.lowest);
      if (call.lowest < call.place) continue;
      const component = stack.splice(call.place);
      for (const node of component) places.set(node, Number.POSITIVE_INFINITY);
      components.push(component);
    }
  }
  return components;
}
