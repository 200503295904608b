// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {AccessTickets} from "../../src/apps/AccessTickets.sol";
import {GhostApplication} from "../../src/apps/GhostApplication.sol";
import {ItemEscrow} from "../../src/apps/ItemEscrow.sol";
import {DemoArt} from "../../src/devnet/DemoArt.sol";
import {DemoBadges} from "../../src/devnet/DemoBadges.sol";
import {ApplicationFixture} from "../support/ApplicationFixture.sol";
import {vm} from "../support/Vm.sol";
import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";

/// @dev Says yes to every transfer, and makes none.
contract InertCollection {
    fallback(bytes calldata) external returns (bytes memory) {
        return abi.encode(address(0xB0B));
    }
}

contract ApplicationsTest is ApplicationFixture {
    address private constant HOLDER = address(0xB0B);

    ItemEscrow private escrow = new ItemEscrow(address(vault));
    AccessTickets private tickets = new AccessTickets(address(vault));
    DemoArt private art = new DemoArt();
    DemoBadges private badges = new DemoBadges();
    bytes private unique = abi.encode(721, art, 1, 1);

    function setUp() public {
        art.mint(HOLDER);
        badges.mint(HOLDER, 7, 10);
        vm.prank(HOLDER);
        art.setApprovalForAll(address(escrow), true);
        vm.prank(HOLDER);
        badges.setApprovalForAll(address(escrow), true);
    }

    function holderCommits(bytes memory item) private {
        vm.prank(HOLDER);
        commit(address(escrow), item);
    }

    function test_escrowHoldsAnItemUntilARecipientCanTakeIt() public {
        holderCommits(unique);
        vm.assertEq(art.ownerOf(1), address(escrow));
        draft(address(escrow), address(this), unique);
        vm.expectPartialRevert(IERC721Errors.ERC721InvalidReceiver.selector);
        reveal(address(escrow), address(this), unique);
        draft(address(escrow), RECIPIENT, unique);
        reveal(address(escrow), RECIPIENT, unique);
        vm.assertEq(art.ownerOf(1), RECIPIENT);
    }

    function testFuzz_escrowPaysOutWhatWasCommitted(uint8 seed) public {
        uint256 amount = seed % 10 + 1;
        bytes memory item = abi.encode(1155, badges, 7, amount);
        holderCommits(item);
        draft(address(escrow), RECIPIENT, item);
        reveal(address(escrow), RECIPIENT, item);
        vm.assertEq(
            abi.encode(badges.balanceOf(RECIPIENT, 7), badges.balanceOf(HOLDER, 7)), abi.encode(amount, 10 - amount)
        );
    }

    function test_escrowTakesOnlyTheCommittersOwnItem_andOnlyOnce() public {
        vm.expectPartialRevert(ItemEscrow.ItemNotReceived.selector);
        commit(address(escrow), unique);
        holderCommits(unique);
        address inert = address(new InertCollection());
        bytes[3] memory notHandedOver = [unique, abi.encode(721, inert, 1, 1), abi.encode(1155, inert, 1, 1)];
        for (uint256 i; i < 3; ++i) {
            vm.expectPartialRevert(ItemEscrow.ItemNotReceived.selector);
            holderCommits(notHandedOver[i]);
        }
    }

    function test_escrowRefusesMalformedItems() public {
        bytes[4] memory items = [
            bytes.concat(unique, "x"),
            abi.encode(721, art, 1, 2),
            abi.encode(1155, badges, 7, 0),
            abi.encode(20, art, 1, 1)
        ];
        for (uint256 i; i < 4; ++i) {
            vm.expectPartialRevert(ItemEscrow.InvalidItem.selector);
            holderCommits(items[i]);
        }
    }

    function test_escrowRefusesItemsSentDirectly() public {
        vm.expectPartialRevert(ItemEscrow.OnlyByCommit.selector);
        vm.prank(HOLDER);
        art.safeTransferFrom(HOLDER, address(escrow), 1);
        vm.expectPartialRevert(ItemEscrow.OnlyByCommit.selector);
        vm.prank(HOLDER);
        badges.safeTransferFrom(HOLDER, address(escrow), 7, 1, "");
        vm.expectPartialRevert(ItemEscrow.OnlyByCommit.selector);
        vm.prank(HOLDER);
        badges.safeBatchTransferFrom(HOLDER, address(escrow), new uint256[](2), new uint256[](2), "");
    }

    function test_callbacksAreTheVaultsAlone() public {
        GhostApplication[2] memory applications = [GhostApplication(escrow), tickets];
        for (uint256 i; i < 2; ++i) {
            vm.expectPartialRevert(GhostApplication.OnlyVault.selector);
            applications[i].onCommit(HOLDER, 0, unique);
            vm.expectPartialRevert(GhostApplication.OnlyVault.selector);
            applications[i].onReveal(RECIPIENT, 0, unique);
        }
    }

    function test_ticketsComeFromTheirIssuer_andAdmitTheRecipient() public {
        bytes memory ticket = abi.encode(HOLDER, "Gala");
        vm.expectPartialRevert(AccessTickets.NotTheIssuer.selector);
        commit(address(tickets), ticket);
        vm.prank(HOLDER);
        commit(address(tickets), ticket);
        draft(address(tickets), RECIPIENT, ticket);
        reveal(address(tickets), RECIPIENT, ticket);
        vm.assertEq(tickets.admissions(keccak256(ticket), RECIPIENT), 1);
    }
}
