"""The drawings of Excalidraw, alone or in a note of Obsidian."""
