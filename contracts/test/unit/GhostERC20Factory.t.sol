// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {GhostERC20Factory} from "../../src/tokens/GhostERC20Factory.sol";
import {vm} from "../support/Vm.sol";

/// @dev This contract creates the factory, and so stands for its vault.
contract GhostERC20FactoryTest {
    address private constant DEPLOYER = address(0xA11CE);
    address private constant OTHER = address(0xB0B00);
    bytes32 private immutable reserved = bytes32(abi.encodePacked(DEPLOYER, hex"47485354", uint64(1)));
    GhostERC20Factory private factory = new GhostERC20Factory(address(0xC014));

    function deployAs(address caller, bytes32 salt) private returns (GhostERC20) {
        vm.prank(caller);
        return GhostERC20(factory.deployToken("Name", "gSYM", 6, salt));
    }

    function predicted(bytes32 salt) private view returns (address) {
        bytes32 codeHash = keccak256(bytes.concat(factory.tokenCreationCode(), abi.encode("Name", "gSYM", 6)));
        return address(uint160(uint256(keccak256(abi.encodePacked(hex"ff", factory, salt, codeHash)))));
    }

    function test_aNewTokenIsRegisteredEmptyDisabledAndTheCallers() public {
        GhostERC20 token = deployAs(DEPLOYER, "salt");
        vm.assertEq(abi.encode(token.name(), token.symbol(), token.decimals()), abi.encode("Name", "gSYM", 6));
        vm.assertEq(token.owner(), DEPLOYER);
        vm.assertEq(token.vault(), address(this));
        vm.assertEq(token.totalSupply(), 0);
        vm.assertFalse(token.ghostEnabled());
        vm.assertFalse(token.isMinter(address(factory)));
        vm.assertTrue(factory.assetGuard().isRegistered(address(token)));
    }

    function test_announcesTheTokenAtItsCreate2Address() public {
        address token = predicted(reserved);
        vm.expectEmit();
        emit GhostERC20Factory.TokenDeployed(token, DEPLOYER, "Name", "gSYM", 6, reserved);
        vm.assertEq(address(deployAs(DEPLOYER, reserved)), token);
    }

    function test_aReservedSaltServesItsDeployerOnly() public {
        vm.expectRevert(abi.encodeWithSelector(GhostERC20Factory.SaltReserved.selector, DEPLOYER));
        deployAs(OTHER, reserved);
    }

    function test_aSaltOneByteOffTheMarkerIsPlain() public {
        for (uint256 i; i < 4; ++i) {
            bytes32 salt = reserved ^ bytes32(1 << (64 + 8 * i));
            vm.assertEq(deployAs(OTHER, salt).owner(), OTHER);
        }
    }

    function test_anAddressIsTakenOnceWhoeverAsks() public {
        GhostERC20 token = deployAs(OTHER, "salt");
        vm.expectRevert(abi.encodeWithSelector(GhostERC20Factory.TokenAlreadyDeployed.selector, token));
        deployAs(DEPLOYER, "salt");
    }

    function test_coinSentToAnAddressDoesNotTakeIt() public {
        address token = predicted(reserved);
        vm.deal(token, 1);
        vm.assertEq(address(deployAs(DEPLOYER, reserved)), token);
    }
}
