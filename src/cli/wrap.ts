import type { Command } from 'commander'

export const wrapCommands: Command[] = []
