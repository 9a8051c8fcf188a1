using FrechForest.Spaces.Features;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>What a file says of a node besides its comparison. The numbers are part of the model format.</summary>
[Flags]
internal enum NodeFlags
{
    MissingGoesRight = 1,
    LeftIsLeaf = 2,
    RightIsLeaf = 4,
    All = 7,
}

/// <summary>
/// Turns a tree's branches into flags and back. A file only says which children are leaves, and numbering them depth
/// first leaves no room for a cycle.
/// </summary>
internal static class BranchCodec
{
    /// <summary>Reads the next node's comparison into a split, and then its flags.</summary>
    public delegate NodeFlags NodeReader(ref Split split);

    public static NodeFlags FlagsOf(in Node node) =>
        (node.Split.MissingGoesRight ? NodeFlags.MissingGoesRight : 0)
        | (node.LeftChild < 0 ? NodeFlags.LeftIsLeaf : 0)
        | (node.RightChild < 0 ? NodeFlags.RightIsLeaf : 0);

    public static Node[] ReadNodes(int count, NodeReader read)
    {
        var nodes = new Node[count];
        var pending = new Stack<(Branch Branch, bool IsLeaf)>([(Branch.Root, count == 0)]);
        int nextNode = 0,
            nextLeaf = 0;
        while (pending.TryPop(out var next))
        {
            int child = next.IsLeaf ? ~nextLeaf++ : nextNode++;
            ModelReader.Require(nextNode <= count, "a tree has more branches than nodes");
            if (next.Branch.Parent >= 0)
            {
                ref Node parent = ref nodes[next.Branch.Parent];
                (next.Branch.IsRight ? ref parent.RightChild : ref parent.LeftChild) = child;
            }

            if (next.IsLeaf)
                continue;

            NodeFlags flags = read(ref nodes[child].Split);
            nodes[child].Split.MissingGoesRight = (flags & NodeFlags.MissingGoesRight) != 0;
            pending.Push((new Branch(child, IsRight: true), (flags & NodeFlags.RightIsLeaf) != 0));
            pending.Push((new Branch(child, IsRight: false), (flags & NodeFlags.LeftIsLeaf) != 0));
        }

        ModelReader.Require(nextNode == count, "a tree has nodes that no branch reaches");
        return nodes;
    }
}
